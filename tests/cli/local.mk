TESTS += tests/cli/workflows.sh
EXTRA_DIST += tests/cli/workflows.sh tests/cli/driver.py tests/cli/support.py \
    tests/cli/test_command.py tests/cli/test_files.py tests/cli/test_manual.py \
    tests/cli/test_boundary_elements.py tests/cli/test_meshes.py tests/cli/test_plots.py tests/cli/test_reference.py \
    tests/cli/test_complex_problems.py tests/cli/test_stored_tables.py \
    tests/cli/test_spellings.py tests/cli/test_systems.py tests/cli/test_table.py tests/cli/test_verify.py tests/cli/test_warnings.py
