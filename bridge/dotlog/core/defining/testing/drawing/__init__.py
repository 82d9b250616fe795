"""What the random search chooses among, keeps, and builds its instances from."""
