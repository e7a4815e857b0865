# make -f workflow/Makefile -j 4 INPUTS="queries.fa targets.fa" COMMAND="local --top 5"
INPUTS = sample_data/opsins.fa
COMMAND = global
SHARDS = 4
PARTS := $(foreach k,$(shell seq $(SHARDS)),part-$(k)-of-$(SHARDS).tsv)

.DELETE_ON_ERROR:
.INTERMEDIATE: $(PARTS)

alignments.tsv: $(PARTS)
	cat $^ > $@

part-%-of-$(SHARDS).tsv: $(INPUTS)
	aln $(COMMAND) $(INPUTS) --shard $*/$(SHARDS) --threads 1 -o $@
