"""The modules that register something by name. A test holds these lists to the source.

Any command may import them, so they import NumPy, SciPy, SymPy, numba and matplotlib only inside
functions. Those of ``EVIDENCE`` are the exception.
"""

FAMILIES = (
    "schemes.blocks.families",
    "schemes.algebraic.families",
    "schemes.ldpc.families",
    "schemes.waveforms.families",
    "schemes.convolutional.families",
    "schemes.turbo.families",
    "schemes.majority.families",
    "schemes.concatenated.families",
    "schemes.missions.families",
    "schemes.tabulated.families",
    "schemes.modulated.families",
    "schemes.dvb.families",
)

WRAPPERS = ("schemes.frames.standards",)

MEDIA = ("model.media",)

GENERAL_METHODS = ("methods.averaged", "methods.low_rate", "schemes.blocks.erasures")

SOURCES = (
    "tables.sources.dorsch_miller_1970.source",
    "tables.sources.cheung_pollara_1988.source",
    "tables.sources.neuman_lumb_1968.source",
    "tables.sources.coding_survey_1970.source",
    "tables.sources.garner_2020.source",
)

QUANTITIES = (
    "schemes.waveforms.quantities",
    "schemes.blocks.quantities",
    "schemes.blocks.enumerators",
    "schemes.blocks.crc_quantities",
    "schemes.blocks.synchronisation",
    "schemes.ldpc.quantities",
    "schemes.convolutional.quantities",
    "schemes.convolutional.effort_quantities",
    "schemes.turbo.quantities",
    "schemes.modulated.quantities",
    "schemes.frames.quantities",
    "limits.capacity",
    "limits.constellations",
    "limits.reliability",
    "limits.blocklength",
    "limits.sequential",
    "calc.quantities",
    "link.quantities",
    "tables.sources.cheung_pollara_1988.appendix_b",
    "tables.sources.coding_survey_1970.bounds",
    "tables.sources.coding_survey_1970.sequential_comparisons",
    "tables.sources.dorsch_miller_1970.iris_quantities",
    "tables.sources.dorsch_miller_1970.quantities",
    "tables.sources.neuman_lumb_1968.deletion_quantities",
    "tables.sources.neuman_lumb_1968.packet_quantities",
    "tables.sources.neuman_lumb_1968.quantities",
)

EVIDENCE = {
    "tables.decoder_trials": ("decoder.",),
    "tables.sources.cheung_pollara_1988.appendix_a": ("phobos_bch.",),
    "tables.sources.cheung_pollara_1988.main_text": ("phobos.", "simulation."),
    "tables.sources.coding_survey_1970.codes": ("survey.",),
    "tables.sources.coding_survey_1970.jelinek": ("jelinek.",),
    "tables.sources.coding_survey_1970.signals": ("survey.",),
    "tables.sources.dorsch_miller_1970.evidence": ("ghamming.", "iris."),
    "tables.sources.garner_2020.quantities": ("hadamard.",),
    "tables.sources.neuman_lumb_1968.equations": ("neuman_lumb.",),
    "tables.sources.neuman_lumb_1968.real_decoders": ("neuman_lumb.",),
    "tables.sources.neuman_lumb_1968.runs": ("neuman_lumb.",),
}
"""Modules of evidence alone, each imported only for a name that starts as its quantities' do."""
