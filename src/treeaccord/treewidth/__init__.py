"""The algorithm of Baste, Paul, Sau and Scornavacca (2016). See docs/algorithm.md."""
