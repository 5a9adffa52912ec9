"""Saved consultations."""
