"""From an outline to a labelled, curved and graded triangle mesh."""
