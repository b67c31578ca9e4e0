# Each target is a task of tasks.py, which also runs where there is no make.
PYTHON ?= $(shell python3.11 -c "" 2> /dev/null && echo python3.11 || echo python3)
export VENV ?= .venv
TASKS := demo test test-spark test-windows lint docs install-all

.PHONY: $(TASKS)
$(TASKS):
	@$(PYTHON) tasks.py $@
