# The native core under sanitizers: `make -j -C tests/native` builds and runs the short versions.
# `make -C tests/native fuzz READER=dimacs SECONDS=600` runs libFuzzer, which needs clang.

ROOT := ../..
OUT ?= $(ROOT)/build/sanitized
CORE := $(patsubst $(ROOT)/native/%.cpp,%.o,$(shell find $(ROOT)/native -name '*.cpp'))
COMMON := -std=c++17 -g1 -pthread -I$(ROOT)/native -Wall -Wextra -Werror -MMD
DRIVERS := engines.run numbers.run circuits.run arguments.run sums.run symmetry.run improving.run
READER ?= dimacs
SECONDS ?= 600

address_COMPILER := $(CXX) -O0 -fopenmp -fsanitize=address,undefined -fno-sanitize-recover=all
thread_COMPILER := $(CXX) -O1 -fopenmp -fsanitize=thread
libfuzzer_COMPILER := clang++ -O1 -DLIBFUZZER -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

.PHONY: all address thread fuzz
.SECONDARY:
all: address thread

address: $(addprefix $(OUT)/address/,$(DRIVERS) fuzz.run)
	for driver in $(DRIVERS); do $(OUT)/address/$$driver || exit 1; done
	for reader in dimacs plus wcnf opb lrat map; do $(OUT)/address/fuzz.run $$reader 5000 || exit 1; done

# The OpenMP library is not instrumented, so its own accesses can't be judged. The sanitizer's
# fixed memory layout does not survive every kernel's address randomisation.
thread: $(OUT)/thread/stress.run
	TSAN_OPTIONS="halt_on_error=1 suppressions=thread.supp" setarch -R $<

fuzz: $(OUT)/libfuzzer/fuzz.run $(OUT)/address/fuzz.run
	mkdir -p $(OUT)/inputs/$(READER)
	$(OUT)/address/fuzz.run $(READER) 0 $(OUT)/inputs/$(READER)
	READER=$(READER) $< -max_total_time=$(SECONDS) -artifact_prefix=$(OUT)/ $(OUT)/inputs/$(READER)

define variant
$(OUT)/$(1)/%.o: $(ROOT)/native/%.cpp
	@mkdir -p $$(@D)
	@$$($(1)_COMPILER) $(COMMON) -c $$< -o $$@
$(addprefix $(OUT)/$(1)/,$(DRIVERS) fuzz.run stress.run): $(OUT)/$(1)/%.run: %.cpp harness.hpp $(addprefix $(OUT)/$(1)/,$(CORE))
	@$$($(1)_COMPILER) $(filter-out -MMD,$(COMMON)) $$(filter-out %.hpp,$$^) -ldl -o $$@
-include $(addprefix $(OUT)/$(1)/,$(CORE:.o=.d))
endef
$(foreach name,address thread libfuzzer,$(eval $(call variant,$(name))))
