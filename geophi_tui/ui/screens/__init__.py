"""The screens, each a list of records with the results of the one selected."""
