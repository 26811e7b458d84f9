"""Controls and dialogs that any tab may use."""
