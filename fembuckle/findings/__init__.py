"""What a converged solve tells an engineer: stresses, kinds of mode, and cautions."""
