"""Proposes calls of whatever the sources and the classpath offer. The typing rules judge each."""
