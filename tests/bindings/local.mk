TESTS += tests/bindings/octave.sh tests/bindings/python.sh
EXTRA_DIST += \
	tests/bindings/octave.sh \
	tests/bindings/octave_facts.m \
	tests/bindings/python.sh \
	tests/bindings/python_facts.py
