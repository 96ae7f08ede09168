"""Other libraries' ways of stating and solving an LP."""
