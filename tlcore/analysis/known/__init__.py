"""What is known of a part: its layouts, what is proven of them, and the project that holds them."""
