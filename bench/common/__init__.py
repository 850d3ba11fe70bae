"""What the other folders share: the product, processes, downloads, the cache and edits of Python source."""
