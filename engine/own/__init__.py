"""An analyst's own methods: functions in files that a command line names, each call in a process of its own."""
