"""The techniques of `minimize`. Some find cheaper models, and others raise the lower bound."""
