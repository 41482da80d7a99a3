"""Data in, Plotly figure out. No Streamlit calls."""
