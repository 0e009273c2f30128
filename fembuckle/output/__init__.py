"""What users see of a result: text, JSON, meshes, pictures and pages."""
