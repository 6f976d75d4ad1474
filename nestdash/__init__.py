"""Does the larger of two nested models really forecast better?"""
