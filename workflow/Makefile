# make -f workflow/Makefile -j 4 INPUTS="queries.fa targets.fa" COMMAND="local --top 5" OUTPUT=hits.tsv.gz
INPUTS = sample_data/opsins.fa
COMMAND = global
OUTPUT = alignments.tsv
SHARDS = 4

# The formats whose parts join into the whole, by name and by extension. The Snakefile has the same list.
JOINABLE = tsv tab csv json jsonl ndjson sam paf fasta fa afa fas mfa faa fna emboss needle water pair blast m8 b6 gff3 gff bed

# As aln chooses it: by -f, else by the extension. With --columns it is always a table.
NAMED := $(patsubst -f%,%,$(filter -f%,$(subst -f ,-f,$(subst --format ,-f,$(subst =, ,$(strip $(COMMAND)))))))
EXTENSION := $(patsubst .%,%,$(suffix $(patsubst %.gz,%,$(patsubst %.bgz,%,$(OUTPUT)))))
FORMAT := $(or $(lastword $(NAMED)),$(if $(filter --columns%,$(COMMAND)),tsv),$(EXTENSION))
ifeq ($(filter $(FORMAT),$(JOINABLE)),)
$(info The format of $(OUTPUT) cannot be joined from parts, so it is made by one job.)
override SHARDS = 1
endif

# A part's name ends as the output's does, which sets its format and compression.
PART := $(dir $(OUTPUT))part-%-of-$(SHARDS)-$(notdir $(OUTPUT))
PARTS := $(patsubst %,$(PART),$(shell seq $(SHARDS)))

.DELETE_ON_ERROR:
.INTERMEDIATE: $(PARTS)

$(OUTPUT): $(PARTS)
	cat $^ > $@

$(PARTS): $(PART): $(INPUTS)
	aln $(COMMAND) $(INPUTS) --shard $*/$(SHARDS) --threads 1 -o $@
