"""The benchmarks and the primer. README.md says what each folder is for."""
