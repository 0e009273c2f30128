"""Pictures of a result: the model, the stresses and the modes."""
