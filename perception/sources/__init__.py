"""Frames from a device, a stream, a video, a picture or a folder, behind one `Camera`."""
