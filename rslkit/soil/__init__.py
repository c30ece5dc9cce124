"""The ground: layers, their curves, and what surveys say of them."""
