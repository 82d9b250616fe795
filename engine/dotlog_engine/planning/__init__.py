"""From a program to a plan, in which the flow of data through each clause is fixed."""
