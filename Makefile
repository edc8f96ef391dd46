# Each target sets up what it needs. PYTHON picks the interpreter and VENV the environment.
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

SUPPORTED := import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))
# KenLM comes prebuilt for Python 3.13, and is compiled for the others.
PREBUILT := import sys; sys.exit(sys.version_info < (3, 13))
HAS_HEADERS := import os, sys, sysconfig; \
	sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h"))
CANDIDATES := $(or $(PYTHON),python3.13 python3.12 python3.11 python3 python)

FSTSIMP_DATA ?= ../shared/data
MODEL ?= grammars/english.far
SKELETON_MODEL ?= grammars/skeleton.far
FSTSIMP ?= "$(BIN)/fstsimp"
PARSER ?= grammars/english.parser
JOBS ?= 2
PAIRS := $(foreach name,wiki wikisplit onestop medical_wiki swipe laymaker plainlanguage,\
	"$(FSTSIMP_DATA)/simplify/$(name).train.tsv.gz")
CREDIT := Learned from Wikipedia pairs (Coster and Kauchak 2011, Kauchak 2013, Hwang et al. 2015), \
	medical Wikipedia pairs (van den Bercken et al. 2019), SWiPE (Laban et al. 2023), \
	WikiSplit (Botha et al. 2018) and OneStopEnglish (Vajjala and Lucic 2018), all CC BY-SA; \
	Laymaker (Moramarco et al. 2021, CC BY 4.0) and plainlanguage.gov (PLAIN, CC0). \
	Harvested rules filtered with WordNet (Princeton, Open English WordNet; CC BY 4.0), word ratings \
	(Maddela and Xu 2018, CEFR-J, Octanove) and plain-language lists (PLAIN, retext-simplify, CDC). \
	Weights tuned on ASSET (Alva-Manchego et al. 2020).
TREES := $(FSTSIMP_DATA)/treebanks
PARSER_CREDIT := Fine-tuned from all-MiniLM-L6-v2 (Wang et al. 2020, Reimers and Gurevych 2019; \
	Apache 2.0) on UD English EWT (Silveira et al. 2014, CC BY-SA 4.0) and GUM (Zeldes 2017, \
	annotations CC BY 4.0). Lemmas also from LemmInflect (MIT).

.PHONY: demo test notebooks lint install model skeleton-model parser neural

demo: $(INSTALLED)
	@printf '\n--- Before ---\n\n'
	@cat docs/demo.txt
	@printf '\n--- After: fstsimp simplify docs/demo.txt ---\n\n'
	@"$(BIN)/fstsimp" simplify docs/demo.txt

test: $(INSTALLED)
	"$(BIN)/python" -m pytest --numprocesses $(JOBS) --dist loadfile

notebooks: $(INSTALLED)
	"$(BIN)/python" notebooks/run.py

lint: $(INSTALLED)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy" fstsimp
	"$(BIN)/lint-imports"

install: $(INSTALLED)

# With FSTSIMP naming a command of your own, nothing is installed.
model: $(if $(filter file,$(origin FSTSIMP)),$(INSTALLED))
	$(FSTSIMP) train $(PAIRS) --dev "$(FSTSIMP_DATA)/simplify/asset.dev" --min-bleu 78 \
		--words "$(FSTSIMP_DATA)/words" --credit "$(CREDIT)" --jobs $(JOBS) -o "$(MODEL)"

skeleton-model: $(if $(filter file,$(origin FSTSIMP)),$(INSTALLED))
	$(FSTSIMP) skeleton --train "$(FSTSIMP_DATA)/compress/news.train.tsv.gz" --jobs $(JOBS) \
		--credit "Learned from news compressions (Filippova and Altun 2013)." -o "$(SKELETON_MODEL)"

parser: $(if $(filter file,$(origin FSTSIMP)),neural)
	$(FSTSIMP) train-parser "$(TREES)/en_ewt-train.conllu.gz" "$(TREES)/en_gum-train.conllu.gz" \
		--dev "$(TREES)/en_gum-dev.conllu.gz" --encoder sentence-transformers/all-MiniLM-L6-v2 \
		--credit "$(PARSER_CREDIT)" -o "$(PARSER)"

neural: $(INSTALLED)
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check torch==2.13.0 --editable ".[neural]"

$(BIN)/pip:
	@for python in $(CANDIDATES); do \
		"$$python" -c '$(SUPPORTED)' 2>/dev/null || continue; \
		echo "Making $(VENV) with $$python"; \
		"$$python" -m venv "$(VENV)" && exit 0; \
		echo "$$python cannot make a virtual environment. On Debian: apt install python3-venv" >&2; \
		exit 1; \
	done; \
	echo "fstsimp needs Python 3.11, 3.12 or 3.13; tried: $(CANDIDATES)." >&2; \
	echo "Install one, or name it: make PYTHON=/path/to/python" >&2; \
	exit 1

$(INSTALLED): pyproject.toml | $(BIN)/pip
	@"$(BIN)/python" -c '$(SUPPORTED)' || { \
		echo "$(VENV) does not hold Python 3.11 to 3.13. Remove it and try again." >&2; exit 1; }
	@"$(BIN)/python" -c '$(PREBUILT)' || "$(BIN)/python" -c 'import kenlm' 2>/dev/null || { \
		command -v $(firstword $(CXX)) >/dev/null && "$(BIN)/python" -c '$(HAS_HEADERS)'; } || { \
		echo "Building KenLM needs a C++ compiler and Python's headers." >&2; \
		echo "On Debian: apt install build-essential python3-dev. Python 3.13 needs neither." >&2; \
		exit 1; }
	@echo "Installing into $(VENV). The first time takes a few minutes."
	@"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable ".[dev]" || { \
		echo "The install failed. If KenLM did not build, install cmake or use Python 3.13." >&2; \
		echo "If pynini did not: its wheels are for Linux x86-64; conda-forge has others." >&2; \
		exit 1; }
	@touch "$@"
