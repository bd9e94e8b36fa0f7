"""From a table of subjects and a design to a model: see certificates/studies.md.

No claim about a model rests on this. `oddcheck --model` runs it to tie that model to the table.
"""
