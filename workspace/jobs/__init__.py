"""Long work in the background, and the cache of its results.

``runner`` looks for a result in ``cache``, and otherwise starts a job on a thread. Where Redis is set up, that thread
hands a study to ``workers`` on other machines. The cache and the workers both reach Redis through ``redis_link``.
"""
