"""Reads Scala signatures, encodes what a question reaches in pDOT, and answers in Scala."""
