"""Families of differential equations. Each draws its terms as well as its coefficients."""
