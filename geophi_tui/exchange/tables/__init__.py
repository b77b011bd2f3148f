"""Tables: delimited text, aligned text, workbooks and pasted cells."""
