"""A footing's checks, its size and its verdict. Start at `record_to_result.py`.

A `Design` is a footing on its ground, at no particular size. A `Trial` (`limit_states.py`) checks
it in every load case at many sizes at once. An `Assessment` picks the worst cases at one size, and
`check_steps.py` records their working. `doubts/` finds what could overturn the verdict.
"""
