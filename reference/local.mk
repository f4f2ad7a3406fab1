# Problems and their tables; see docs/reference.md. `make reference TABLES=suite/paper-duct` does some only.
EXTRA_DIST += reference/gauss reference/regenerate.sh reference/suite
referencedir = $(pkgdatadir)/reference

.PHONY: reference
reference: nsdquad$(EXEEXT)
	$(srcdir)/reference/regenerate.sh ./nsdquad$(EXEEXT) $(srcdir)/reference $(TABLES)
	test -n '$(TABLES)' || $(MAKE) $(AM_MAKEFLAGS) paper

install-data-local:
	set -e; for folder in `cd $(srcdir)/reference && find gauss suite -type d`; do \
	    $(MKDIR_P) "$(DESTDIR)$(referencedir)/$$folder"; \
	    $(INSTALL_DATA) `find $(srcdir)/reference/$$folder -maxdepth 1 -type f` "$(DESTDIR)$(referencedir)/$$folder"; \
	done

uninstall-local:
	for file in `cd $(srcdir)/reference && find gauss suite -type f`; do rm -f "$(DESTDIR)$(referencedir)/$$file"; done
