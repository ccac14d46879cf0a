# Settings for every run; profiles/default points here, so plain `snakemake` uses them.

# Rules call the package in threads of this process, and OpenFOAM in processes of its own.
# Starting Python, gmsh and VTK for each step would cost more than solving a case.
force-use-threads: true
scheduler: greedy

# A case's name holds the hash of its inputs, so a file that exists is up to date.
rerun-triggers: [mtime]

# A killed run needs no repair: the kernel releases potherm's own lock, and every result is
# written whole or not at all.
nolock: true
ignore-incomplete: true
keep-going: true

# potherm prints one line for each case, in place of Snakemake's dozen.
quiet: [rules, progress, host, reason]
