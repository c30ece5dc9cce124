"""The writers of PDF, DOCX and HTML, all from the same tree."""
