"""The report: what the notebooks show, their execution, and their rendering to PDF, DOCX and HTML."""
