"""Who loses or gains when one link changes: one interface, answered by the paper's oracle or by flows."""
