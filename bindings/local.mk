pythonpackagedir = $(pythondir)/nsdquad
dist_pythonpackage_DATA = \
	bindings/python/nsdquad/__init__.py \
	bindings/python/nsdquad/_array.py \
	bindings/python/nsdquad/_library.py \
	bindings/python/nsdquad/py.typed

octavedir = $(datadir)/octave/site/m
dist_octave_DATA = bindings/octave/nsdquad.m

# Tells the module where its library went.
install-data-hook:
	echo '$(libdir)' > '$(DESTDIR)$(pythonpackagedir)/libdir.txt'

uninstall-hook:
	rm -rf '$(DESTDIR)$(pythonpackagedir)/libdir.txt' '$(DESTDIR)$(pythonpackagedir)/__pycache__'
