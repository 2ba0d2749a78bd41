# The Python module. It goes where PYTHON looks for modules, if that lies under PREFIX, and otherwise
# where a Python of that prefix would look.

PYTHON ?= python3
FIND_PYTHONDIR := import sys, sysconfig; own, prefix = sysconfig.get_path("purelib"), sys.argv[1]; \
    print(own if own.startswith(prefix.rstrip("/") + "/lib") else \
        sysconfig.get_path("purelib", "posix_prefix", {"base": prefix}))
PYTHONDIR ?= $(or $(shell $(PYTHON) -c '$(FIND_PYTHONDIR)' "$(PREFIX)" 2>/dev/null), \
    $(PREFIX)/lib/python3/site-packages)
# Settled only when it is used, since that starts Python.
PYTHON_FOLDER = $(call absolute,$(call in_home,$(call given,PYTHONDIR,pythondir)))

.PHONY: install-python uninstall-python
install: install-python
uninstall: uninstall-python

install-python:
	folder="$(PYTHON_FOLDER)/bndg" && install -d "$(DESTDIR)$$folder" && \
	    install -m 644 include/python/bndg/*.py "$(DESTDIR)$$folder" && \
	    printf '%s\n' "$$folder" "$(LIBDIR)" >"$(DESTDIR)$$folder/folders" && \
	    chmod 644 "$(DESTDIR)$$folder/folders"

uninstall-python:
	rm -rf "$(DESTDIR)$(PYTHON_FOLDER)/bndg"
