"""The algorithm of Baste, Paul, Sau and Scornavacca (2016). `engine.py` has its outline."""
