"""Methods that find good packings quickly and prove nothing."""
