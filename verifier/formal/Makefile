# Checks the proof, and builds oddcheck-proved from it. Nothing is written beside the sources.
BUILD ?= ../../build
WORK := $(BUILD)/formal
THEORY := $(sort $(filter-out program/%,$(wildcard *.v */*.v */*/*.v)))
COQC := coqc -q -R .. Oddcheck

# Coq's own integers and arrays are compiled along with the checker, so that they can be inlined.
PRIMITIVES := uint63.mli uint63.ml parray.mli parray.ml

.PHONY: coqchk
.DELETE_ON_ERROR:

$(BUILD)/oddcheck-proved: $(WORK)/assumptions.txt program/Extract.v program/main.ml
	cp program/Extract.v program/main.ml $(WORK)/program
	cp $(addprefix "$$(ocamlfind query coq-core.kernel)"/,$(PRIMITIVES)) $(WORK)/program
	cd $(WORK)/program && $(COQC) Extract.v
	cd $(WORK)/program && ocamlfind ocamlopt -inline 200 -w -a -linkpkg -package zarith,unix,coq-core.vm \
	    $(PRIMITIVES) proved.mli proved.ml main.ml -o oddcheck-proved
	mv $(WORK)/program/oddcheck-proved $@

# Fails if the theorem assumes anything but what allowed.txt lists.
$(WORK)/assumptions.txt: $(WORK)/checked program/Assumptions.v program/allowed.txt program/gate.sh
	mkdir -p $(WORK)/program
	cp program/Assumptions.v $(WORK)/program
	(cd $(WORK)/program && $(COQC) Assumptions.v) > $@
	sh program/gate.sh $@

# The search by name covers the lemmas that the theorem does not use.
$(WORK)/checked: $(addprefix $(WORK)/,$(THEORY))
	! grep -nwE 'Admitted|admit|Axioms?|Parameters?|Conjectures?' $(THEORY)
	cd $(WORK) && coq_makefile -R . Oddcheck $(THEORY) -o Makefile.coq
	$(MAKE) --no-print-directory -C $(WORK) -f Makefile.coq
	touch $@

$(WORK)/%.v: %.v
	@mkdir -p $(@D)
	@cp $< $@

# Checks every proof again, those of the standard library too, with Coq's separate checker.
coqchk: $(WORK)/checked
	cd $(WORK) && coqchk -silent -R . Oddcheck $(addprefix Oddcheck.,$(subst /,.,$(THEORY:.v=)))
