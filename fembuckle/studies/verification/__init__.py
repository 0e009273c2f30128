"""Every formula and table of five publications, beside the converged answer."""
