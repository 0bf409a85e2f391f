"""Trees of DendroPy, Biopython, ETE, TreeSwift, scikit-bio and cogent3, coming in and going out."""
