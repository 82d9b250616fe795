"""The DOT calculi: D<:, DOT, pDOT, cDOT and πDOT."""
