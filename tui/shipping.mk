# Installs and packs optimult. tui/README.md describes the targets.
PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^.define OPTIMULT_VERSION "\(.*\)"/\1/p' engine/optimult.h)
MAINTAINER ?= The optimult developers <optimult@localhost>
OBJCOPY ?= objcopy
# Where `dist` and `deb` put what they make.
PACKAGES ?= $(BUILD)

SHIPPED := $(BUILD)/shipped
SAMPLES := $(sort $(shell find samples -type f))
INSTALL_ROOT = $(DESTDIR)$(PREFIX)
INSTALLED := bin/optimult include/optimult.h lib/liboptimult.a lib/pkgconfig/optimult.pc \
    share/man/man1/optimult.1 share/bash-completion/completions/optimult \
    $(addprefix share/optimult/,$(SAMPLES))

.PHONY: shipped install uninstall dist deb

shipped: $(BUILD)/optimult $(addprefix $(SHIPPED)/,liboptimult.a optimult.man optimult.bash)

# One object in which every name but the public ones is local, so that none can clash with a user's.
$(SHIPPED)/liboptimult.a: $(BUILD)/objects/engine/optimult.o $(BUILD)/liboptimult.a
	@mkdir -p $(@D)
	$(LD) -r -o $(@D)/optimult.o $^
	$(OBJCOPY) --strip-debug --wildcard --keep-global-symbol='optimult_*' $(@D)/optimult.o
	rm -f $@
	$(AR) qcsD $@ $(@D)/optimult.o

$(SHIPPED)/optimult.man $(SHIPPED)/optimult.bash: $(SHIPPED)/optimult.%: $(BUILD)/optimult
	@mkdir -p $(@D)
	$< --generate $* > $@

install: shipped
	install -D -m 755 $(BUILD)/optimult "$(INSTALL_ROOT)/bin/optimult"
	install -D -m 644 engine/optimult.h "$(INSTALL_ROOT)/include/optimult.h"
	install -D -m 644 $(SHIPPED)/liboptimult.a "$(INSTALL_ROOT)/lib/liboptimult.a"
	install -D -m 644 $(SHIPPED)/optimult.man "$(INSTALL_ROOT)/share/man/man1/optimult.1"
	install -D -m 644 $(SHIPPED)/optimult.bash \
	    "$(INSTALL_ROOT)/share/bash-completion/completions/optimult"
	printf '%s\n' "prefix=$(subst $() ,\\ ,$(PREFIX))" '' 'Name: optimult' 'Version: $(VERSION)' \
	    'Description: Designs fast multipliers and squarers by e-graph rewriting' \
	    'Cflags: -I$${prefix}/include' 'Libs: -L$${prefix}/lib -loptimult $(ENGINE_LIBS)' | \
	    install -D -m 644 /dev/stdin "$(INSTALL_ROOT)/lib/pkgconfig/optimult.pc"
	@for file in $(SAMPLES); do \
	    install -D -m 644 $$file "$(INSTALL_ROOT)/share/optimult/$$file" || exit; done

# Files that someone has added beside the samples stay.
uninstall:
	@for file in $(INSTALLED); do rm -f "$(INSTALL_ROOT)/$$file" || exit; done
	[ ! -d "$(INSTALL_ROOT)/share/optimult" ] || \
	    find "$(INSTALL_ROOT)/share/optimult" -depth -type d -empty -delete

TARBALL = $(PACKAGES)/optimult-$(VERSION).tar.gz
dist:
	@mkdir -p "$(PACKAGES)"
	tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner \
	    --transform 's,^,optimult-$(VERSION)/,' --file "$(TARBALL)" \
	    Makefile engine views tui tests samples $(wildcard *.md .ci .clang-* .gitignore)
	@echo "wrote $(TARBALL)"

# dpkg-shlibdeps, which names the packages of the shared libraries, wants a debian/control to exist.
PACKAGE := $(BUILD)/package
deb: shipped
	rm -rf $(PACKAGE)
	$(MAKE) --no-print-directory install PREFIX=/usr DESTDIR=$(PACKAGE)/root
	strip $(PACKAGE)/root/usr/bin/optimult
	gzip -9n $(PACKAGE)/root/usr/share/man/man1/optimult.1
	install -d -m 755 $(PACKAGE)/root $(PACKAGE)/root/DEBIAN $(PACKAGE)/debian
	touch $(PACKAGE)/debian/control
	cd $(PACKAGE) && libraries=$$(dpkg-shlibdeps -O root/usr/bin/optimult 2>shlibdeps.log) && \
	printf '%s\n' 'Package: optimult' 'Version: $(VERSION)' 'Maintainer: $(MAINTAINER)' \
	    "Architecture: $$(dpkg --print-architecture)" 'Section: electronics' 'Priority: optional' \
	    "Installed-Size: $$(du -sk root | cut -f1)" "Depends: $${libraries#*=}" \
	    'Recommends: yosys, iverilog, verilator, g++, make, graphviz' \
	    'Suggests: libjansson-dev, libgmp-dev, libcadical-dev, zlib1g-dev' \
	    'Description: explorer that designs fast multipliers by e-graph rewriting' \
	    ' Turns arithmetic in Verilog into proved gate-level circuits, and shows every' \
	    ' rewrite on the way in a terminal.' > root/DEBIAN/control
	dpkg-deb $(DEB_FLAGS) --root-owner-group --build $(PACKAGE)/root "$(PACKAGES)"
