"""What the pages share. Imports point down this list: sections, forms, shell, cached."""
