"""What pages are drawn from: textures, text, colours and whole-window layers."""
