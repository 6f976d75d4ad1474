"""Find the dates of a table (`find`), whether written as text, as numbers or in several columns."""
