"""Named systems that the model is neither fitted to nor chosen by. Score them once it is fixed."""

BLIND = []
