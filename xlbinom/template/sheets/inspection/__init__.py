"""The sheets for incoming inspection."""
