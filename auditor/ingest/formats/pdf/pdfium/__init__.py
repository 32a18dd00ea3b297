"""What a viewer shows of a page, through PDFium."""
