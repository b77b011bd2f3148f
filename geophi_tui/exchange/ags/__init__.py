"""AGS4 and AGS3 files, in and out."""
