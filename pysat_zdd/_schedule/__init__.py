"""Who runs when: techniques offer pieces of work, and one loop shares the cores among them."""
