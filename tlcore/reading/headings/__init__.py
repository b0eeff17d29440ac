"""What the words of a heading say, before its cells are looked at."""
