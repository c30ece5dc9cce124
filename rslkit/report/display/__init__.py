"""What `show` is made of, and shares with the renderer: an item's cells, images, Markdown, preview and payload."""
