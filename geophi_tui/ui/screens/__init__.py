"""The five screens. Each says what its list, form and table hold; the workspace does the rest."""
