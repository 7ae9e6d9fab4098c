"""Results as flat rows, as DataFrames, and as tables in a notebook. Only a DataFrame needs pandas."""
