"""Bytes to trees and back."""
