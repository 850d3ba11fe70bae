"""The scripts that write the generated tables of src/."""
