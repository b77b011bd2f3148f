"""Records to results and warnings: the one place that joins the project to the mechanics."""
