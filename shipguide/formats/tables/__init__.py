"""Tables as people save them, in text or spreadsheets."""
