"""Each method on a table of rows: which estimator it calls, what it saves and what it shows."""
